"""Chromium and a real service. Playwright is imported late, so that these tests are collected without it."""

import shutil

import pytest

from tests.browser.user import User
from tests.service.conftest import service  # noqa: F401


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium")
    assert chromium, "These tests need `chromium` on PATH."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser):
    """Opens the page in a fresh profile. The test fails on any script error or breach of the policy."""
    users = []

    def opened(running, width=1440):
        users.append(User(browser, running, width))
        return users[-1]

    yield opened
    for each in users:
        each.page.context.close()
    assert [complaint for each in users for complaint in each.complaints] == []


@pytest.fixture
def user(visit, service):  # noqa: F811
    """Someone who has opened the page, and sees the first example's result."""
    opened = visit(service)
    opened.status()
    return opened
