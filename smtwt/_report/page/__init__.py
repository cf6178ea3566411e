"""A plan as one web page, which needs no network."""

import base64
import hashlib
import html
import json
from collections.abc import Sequence
from importlib.resources import files
from string import Template

from ..._base.spoken import amount
from ..._base.text import as_html, in_notebook, inert
from ..._data.columns import rows_of
from ..._data.schedule import Schedule, plan
from ..figures import Figures
from . import summary
from .data import page_data

MOST_JOBS = 200_000  # beyond which browsers cannot scroll the table
MOST_IN_NOTEBOOK = 20_000
SCRIPTS = (
    "words.js",
    "book.js",
    "bars.js",
    "changes.js",
    "chart.js",
    "gestures.js",
    "table.js",
    "dispatch.js",
    "main.js",
)


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def page(plans: Sequence[Schedule]) -> str:
    """Users' text reaches the script as data alone, and the page allows no other script."""
    if (count := sum(len(each.problem) for each in plans)) > MOST_JOBS:
        raise ValueError(f"a page holds at most {MOST_JOBS:,} jobs, got {count:,}: write a .csv")
    figures = Figures(plans)
    script = "\n".join(['"use strict";', *map(_asset, SCRIPTS)])
    data = json.dumps(
        page_data(figures), separators=(",", ":"), ensure_ascii=False, allow_nan=False
    )
    text = Template(_asset("page.html")).substitute(
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        style=_asset("page.css"),
        script=script,
        data=data.replace("<", "\\u003c"),
        **summary.parts(figures),
    )
    return text.encode(errors="replace").decode()


def for_notebook(item: Schedule) -> str:
    """The headline stands outside the page, for viewers that show no frames."""
    if len(item.problem) > MOST_IN_NOTEBOOK:
        return as_html(item._headline(amount), rows_of(plan(item), most=30))
    return in_notebook(
        f"<p><strong>{inert(item._headline(amount))}</strong></p>"
        '<iframe title="The plan" sandbox="allow-scripts allow-modals" '
        'style="width: 100%; height: 860px; border: 0" '
        f'srcdoc="{html.escape(page([item]))}"></iframe>'
    )
