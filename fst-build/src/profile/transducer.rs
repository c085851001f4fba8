//! Traffic through a transducer.
