"""Drives `pilekit lab` on 127.0.0.1 in a headless Chromium, for the browser tests and the slider benchmark."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
PATIENCE = 90_000  # ms
KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
SETTINGS = {
    # Every cell stays in the page, so that a test can find one that is scrolled out of sight.
    "notebook-extension/tracker": '{"windowingMode": "none"}',
    "docmanager-extension/plugin": '{"autosave": false}',
    "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
}


@contextmanager
def served(home, python=sys.executable, folder=True):
    """The address of a JupyterLab whose workbook and settings are all under `home`."""
    for name, content in SETTINGS.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    token = secrets.token_hex(16)
    places = {"JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces"}
    places |= {"JUPYTER_CONFIG_DIR": "config", "JUPYTER_RUNTIME_DIR": "runtime", "JUPYTER_DATA_DIR": "data"}
    command = [python, "-m", "pilekit", "lab", "--no-browser", "--ip=127.0.0.1", f"--port={port}"]
    command += ["--LabApp.extension_manager=readonly", "--LabApp.expose_app_in_browser=True"]
    command += ["--folder", "pilekit-workbook"] * folder
    environment = os.environ | {key: str(home / name) for key, name in places.items()} | {"JUPYTER_TOKEN": token}
    with (home / "server.log").open("w") as log:
        server = subprocess.Popen(command, cwd=home, env=environment, stdout=log, stderr=log)
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        for _ in range(480):
            try:
                direct.open(f"http://127.0.0.1:{port}/api", timeout=5).close()
                break
            except OSError:
                assert server.poll() is None, (home / "server.log").read_text(errors="replace")
                time.sleep(0.25)
        yield f"http://127.0.0.1:{port}{{}}?token={token}"
    finally:
        server.terminate()
        server.wait(60)


@contextmanager
def browser():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield chromium
        chromium.close()


class Lab:
    """One browser tab, the size of a small laptop's screen."""

    def __init__(self, chromium, address):
        self.address = address
        self.page = chromium.new_context(viewport={"width": 1366, "height": 768}).new_page()
        self.page.set_default_timeout(PATIENCE)

    def open(self, notebook=None):
        """Open a notebook in a fresh workspace or, with none, whatever `pilekit lab` starts on."""
        path = f"/lab/workspaces/{secrets.token_hex(4)}/tree/{notebook}" if notebook else "/"
        self.page.goto(self.address.format(path))
        self.wait_for_kernel()
        return self

    def wait_for_kernel(self):
        self.page.wait_for_function(f"{KERNEL}?.status === 'idle' && {KERNEL}.connectionStatus === 'connected'")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }", [name, arguments]
        )

    def run_all(self):
        self.command("notebook:run-all-cells")
        errors = self.page.locator("[data-mime-type='application/vnd.jupyter.stderr']").all_inner_texts()
        assert not errors, errors

    def explorer(self, index=0):
        panel = self.page.locator(".pk-explorer").nth(index)
        panel.locator(".pk-control:visible").first.wait_for()
        panel.evaluate("panel => panel.scrollIntoView({block: 'start'})")
        return panel

    def execute(self, code):
        self.page.evaluate(f"async code => {{ await {KERNEL}.requestExecute({{code, silent: true}}).done }}", code)

    def wait_until_quiet(self):
        """Wait until the kernel has dealt with every message from the widgets, and with those they held back."""
        for _ in range(3):
            self.execute("")
            self.page.wait_for_timeout(100)

    def shut_kernels_down(self):
        self.page.evaluate("() => jupyterapp.serviceManager.sessions.shutdownAll()")

    def close(self):
        self.shut_kernels_down()
        self.page.context.close()


def control(panel, path):
    return panel.locator(f".pk-{path.replace('.', '-')}:visible")


def type_in(panel, path, text):
    box = control(panel, path).locator("input[type=text]")
    box.fill(text)
    box.press("Enter")


def drag(panel, path, *shares):
    """Take a slider's handle through these shares of its length, with the mouse."""
    mouse, track = panel.page.mouse, control(panel, path).locator(".noUi-base").bounding_box()
    control(panel, path).locator(".noUi-handle").hover()
    mouse.down()
    for share in shares:
        mouse.move(track["x"] + share * track["width"], track["y"] + track["height"] / 2, steps=4)
    mouse.up()


def picture(panel):
    """The bytes of the PNG on the screen."""
    read = "async image => Array.from(new Uint8Array(await (await fetch(image.src)).arrayBuffer()))"
    return bytes(panel.locator(".pk-output > img").evaluate(read))
