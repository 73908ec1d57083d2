def pytest_collection_modifyitems(items):
    """The longest go first, so that no worker is left with one at the end."""
    items.sort(key=lambda item: (item.path.name != "test_buttons.py", item.path.parent.name != "browser"))
