//! Annotations.

pub struct Audited;
pub struct Guarded;
pub struct Internal;
pub struct Sensitive;
pub struct Timed;
