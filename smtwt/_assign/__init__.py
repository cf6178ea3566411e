"""Several machines, as a layer on the evaluator and the searches for one."""
