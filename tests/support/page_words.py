"""What the School or Neighborhood page says of an outcome."""

from segdash.scenarios.look_ahead import look_ahead
from segdash.wording.look_ahead import headline as answer
from segdash.wording.look_ahead import sureness


def headline(outcome):
    return answer.headline(look_ahead(outcome))


def detail(outcome):
    return answer.detail(look_ahead(outcome))


def cautions(outcome):
    return sureness.cautions(look_ahead(outcome))


def how_sure(outcome):
    """All that opens from "How sure is this?", as one text."""
    view = look_ahead(outcome)
    return " ".join([*sureness.doubts(view), *sureness.assumptions(view)])
