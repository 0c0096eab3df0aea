from dataclasses import replace

import numpy as np

from segdash import Dataset
from segdash.models.sorting import MovingCosts
from segdash.scenarios.sorting.evidence import evidence_of
from segdash.wording.sorting.evidence import cost_finding, drift_finding, headline
from tests.support.movers import sorting_flows

FLOWS = sorting_flows(months=96)


def evidence(flows):
    return evidence_of(Dataset("town", "Town", flows=flows), 1)


def test_a_change_in_costs_is_told_only_if_it_is_beyond_chance():
    def finding(se):
        values = np.array([[5.0, 5.1, 5.2], [np.nan, 4.9, 4.0]])
        return cost_finding(MovingCosts(("white", "black"), (1, 2, 3), values, values * 0 + se))

    assert finding(0.01) == "Moving costs fell most for Black residents"
    assert finding(0.5) == "Moving costs are highest for white residents, with no clear trend"


def test_drift_is_found_where_an_old_share_acts_directly():
    assert "within their margins" in drift_finding(evidence(FLOWS), "white")
    inflows = FLOWS.inflows.copy()
    inflows[1:, 0] *= np.exp(300 * np.diff(FLOWS.shares[:, 1], axis=0))
    assert "Black share drift" in drift_finding(evidence(replace(FLOWS, inflows=inflows)), "white")


def test_flows_too_short_for_responses_still_have_costs():
    short = evidence(sorting_flows(months=2))
    assert "do not reveal" in headline(short)[0]
    assert "Too few periods" in headline(short)[1]
    assert cost_finding(short.costs) == "Moving costs are highest for white residents"
