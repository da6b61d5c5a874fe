"""Shortcuts for tests of the application that need no browser."""

import base64
import json

import numpy as np

from ipm.app.lab import Lab
from ipm.app.server.service import Request, answer
from ipm.app.settings import Settings
from ipm.app.settings.links import to_link


def settings_of(**fields):
    return Settings.from_fields({name: str(value) for name, value in fields.items()})


def lab_of(**fields):
    return Lab.of(settings_of(**fields))


def reply_to(change=None, export="", **fields):
    """As the browser gets it, with the arrays unpacked."""
    request = Request(to_link(settings_of(**fields)), change or {}, export=export)
    return json.loads(answer(request), object_hook=_unpacked)


def _unpacked(record):
    if "bdata" not in record:
        return record
    return np.frombuffer(base64.b64decode(record["bdata"]), record["dtype"]).reshape(record.get("shape", -1))
