"""The paper's claims, against the results of the studies in configs/paper."""
