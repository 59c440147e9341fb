"""From a case to its loads, models and response: the `Structure` protocol, and a folder for each kind."""
