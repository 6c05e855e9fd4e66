//! What the passes find out about code. Nothing here changes it.

pub mod census;
pub mod facts;
pub mod liveness;
pub mod loops;
pub mod range;
pub mod safety;
pub mod writes;
