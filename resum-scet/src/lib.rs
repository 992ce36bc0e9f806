//! QCD constants, the running coupling, SCET amplitudes and the resummed simple observable.
