"""The loops that numba compiles. They take arrays and numbers, and know nothing of tables or settings.

How a rerun works. A scenario removes outages at random and moves restores, so it is repeated and averaged. (Fewer
customers and shorter durations are the same in every repeat, so the kernels get outages already scaled.) Removing
outages can split an event of history into pieces, which are measured together, as a super event (Ahmad and Dobson,
2024). Repeats go in batches of 64, so that one 64-bit word holds a set of repeats, and a loop over a batch becomes
vector instructions. In a kernel, `repeat` is a position in the batch.

1. `draws` gives each outage a word: the repeats that keep it.
2. `rerun_sums` walks through the events, and skips those that the scenario leaves alone.
3. `batch_of_repeats` measures an event in the whole batch, in one pass over its outages. It names the repeats that
   one pass cannot settle, and `split_by_place` adds those in which distance splits the event. `one_repeat` measures
   these one by one. Both take every formula from `metrics`.
4. `rerun_sums` adds up the changes from history twice: over events for each repeat, which gives the margins, and
   over repeats for each event.

`linking` forms events by time and place, and `tail` holds the loops of the power-law test.
"""
