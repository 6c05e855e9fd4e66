//! Reads the values of a finished evaluation, for the dumps.
