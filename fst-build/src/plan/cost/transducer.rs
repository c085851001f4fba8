//! What the formats of a transducer cost.
