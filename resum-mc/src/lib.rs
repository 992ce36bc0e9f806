//! The Monte Carlo for the NNLL transfer function of any observable.
