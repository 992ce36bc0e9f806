//! Exact first- and second-order distributions of any e+e- observable.
