//! NNLL predictions for e+e- observables: scales, matching, hadronisation and fits.
