"""Markov models: a life moves between states, and may come back to one that it has left.

`transitions` gives the chances over one step, `paths` chains the steps, and `values` adds them up.
"""
