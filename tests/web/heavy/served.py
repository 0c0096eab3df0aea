"""For a real server, in the test's folder."""

from segdash import store
from tests.support.heavy_work import Lingering
from tests.support.made_up_town import town

server = Lingering(store.home().parent).app(town()).server
