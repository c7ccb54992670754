"""The invariant factors for all values of the parameters, case by case."""
