//! TinyBang and ML-ART get their features through the same server.
