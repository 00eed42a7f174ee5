"""The ten-year projection of an insurance group, after Berdin, Kok and Pancaro (2017). Start at `Case` and `project`.

Numbers in brackets are the paper's equations. The last axis of an array runs over the paths of one block.
"""
