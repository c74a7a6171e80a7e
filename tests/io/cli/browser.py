"""Headless Chromium that can reach no host but this one."""

import shutil

from selenium.webdriver import Chrome, ChromeOptions, ChromeService


def chromium() -> Chrome:
    driver = shutil.which("chromedriver")
    assert driver, "Debian's chromium-driver is needed; ./dev test installs it"
    options = ChromeOptions()
    for argument in (
        "--headless",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--enable-unsafe-swiftshader",
        "--window-size=1300,800",
        "--disable-background-networking",
        "--disable-component-update",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ):
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return Chrome(options, ChromeService(driver))
