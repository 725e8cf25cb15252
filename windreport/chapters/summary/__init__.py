"""The chapters about the whole project: summary, site, conclusion and limitations."""
