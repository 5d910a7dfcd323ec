"""Unit-linked and universal life: the policyholder's fund, the insurer's account and guarantees."""
