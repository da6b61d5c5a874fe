"""What is sent to the browser at ten times the usual size."""

from ipm.app.server.service import Request, answer

from benchmarks.rows import at_most

LIMIT = 2_000  # kB
CASES = {
    "300 inequalities": "?example=random-lp&inequalities=300",
    "300 inequalities, short steps": "?example=random-lp&inequalities=300&method=short-step",
    "the longest race": "?example=transport&views=region,race,problem",
    "contours of the potential": "?method=potential-reduction&views=contours,potential,region",
    "order 50": "?example=random-sdp&order=50",
    "ten times the iterates": "?method=short-step&sigma=0.975",
    "the most iterates, with their table": "?method=short-step&sigma=0.999&views=region,vspace,distance,gap,table",
}


def measure():
    for what, link in CASES.items():
        reply = answer(Request(link))
        yield at_most(1, f"scene for {what}", len(reply.encode()) / 1e3, LIMIT, "kB", reply.startswith('{"scene"'))
