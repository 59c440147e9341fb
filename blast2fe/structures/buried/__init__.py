"""The steps of a buried case: its loads, its three models, and the checks beside them."""
