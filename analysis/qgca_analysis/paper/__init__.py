"""The paper's findings, against the results of the studies in configs/paper."""
