//! NNLL+NLO predictions, comparisons with data and fits for any e+e- observable.
