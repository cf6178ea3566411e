"""The metaheuristics behind the default methods, and the parts that genetic algorithms share."""
