"""The published methods: rules, neighbourhood searches and genetic algorithms."""
