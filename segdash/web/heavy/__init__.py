"""Work that is too slow for the workers that answer sliders.

`waiting.py` is a request's side of it. The `dispatcher.py` of each worker enters its tasks in one
`ledger.py`, which lies on a board (`boards.py`), and runs each in its turn in a `helper.py`.
"""
