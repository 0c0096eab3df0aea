"""How long the server takes to show a county's page for a pair of groups that is new to it."""

import argparse
import time

from benchmarks.visitors import page_request
from segdash import create_app, load
from segdash.panels.groups import pairs_of
from segdash.web import Settings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="A county's schools or tracts.")
    parser.add_argument("page", nargs="?", default="/schools")
    asked = parser.parse_args()
    dataset = load(asked.file)
    client = create_app(dataset, Settings(rate=0)).server.test_client()

    def seconds(query: dict[str, str]) -> float:
        start = time.process_time()
        reply = client.post("/_dash-update-component", json=page_request(asked.page, query))
        assert reply.status_code == 200, reply.text
        return time.process_time() - start

    seconds({})
    for pair in map(",".join, pairs_of(dataset.panels[0])[1:]):
        print(f"{pair}: {seconds({'compare': pair}):.2f} s of CPU (target: under 1)")


if __name__ == "__main__":
    main()
