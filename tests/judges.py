"""The formats' own validators, each loaded once a test run."""

import io
from functools import cache

from lxml import etree
from udtools.incident import Error
from udtools.validator import Validator


def ud_errors(text, level, language="en"):
    """What `udvalidate` counts as errors in a CoNLL-U text. Warnings fail no file."""
    state = _ud_validator(level, language).validate_file_handle(io.StringIO(text))
    errors = [str(incident) for incident in state.error_tracker if isinstance(incident, Error)]
    assert state.passed() == (not errors)
    return errors


@cache
def _ud_validator(level, language):
    return Validator(lang=language, level=level, output=None, max_store=0)


def tei_errors(data, shared):
    """Against TEI's schema, which takes ten seconds to compile. Ids must be distinct too."""
    schema = _tei_schema(shared)
    valid = schema.validate(etree.fromstring(data))
    return [] if valid else [str(error) for error in schema.error_log][:5] or ["invalid"]


@cache
def _tei_schema(shared):
    return etree.RelaxNG(etree.parse(shared / "data/schemas/tei_all.rng"))
