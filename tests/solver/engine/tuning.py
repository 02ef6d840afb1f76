from dataclasses import replace


def tune(monkeypatch, module, name, **changes):
    """Changes some fields of a parameter object, as this module sees it."""
    monkeypatch.setattr(module, name, replace(getattr(module, name), **changes))
