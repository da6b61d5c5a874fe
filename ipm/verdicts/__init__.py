"""Decides when a run is over and what may truthfully be said about it: optimal, infeasible, unbounded or ill-posed."""
