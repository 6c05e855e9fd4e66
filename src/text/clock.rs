//! The clock behind `Timings`.

#[cfg(not(target_os = "unknown"))]
pub use std::time::Instant;

/// Bare WebAssembly has no clock, and the standard one panics there. So no time passes.
#[cfg(target_os = "unknown")]
pub struct Instant;

#[cfg(target_os = "unknown")]
impl Instant {
    pub fn now() -> Instant {
        Instant
    }

    pub fn elapsed(&self) -> std::time::Duration {
        std::time::Duration::ZERO
    }
}
