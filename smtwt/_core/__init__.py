"""The compiled core. Private: it trusts its callers to have checked every argument."""
