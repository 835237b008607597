from inspect import getmembers, isfunction

from tests.api.stories import agency, plant, scl

STORIES = {
    name: story
    for module in (plant, scl, agency)
    for name, story in getmembers(module, isfunction)
    if story.__module__ == module.__name__
    and story.__code__.co_argcount == 1
    and story.__code__.co_varnames[0] == "tour"
}
