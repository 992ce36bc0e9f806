//! Readers and writers of histograms: YODA, HEPData, EERAD3 and plain tables.
