//! Figures of distributions, as SVG, PDF and PNG.
