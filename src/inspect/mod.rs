//! Dumps and pictures of a translation.
