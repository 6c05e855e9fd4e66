//! What the WebAssembly module offers its worker: one buffer, which holds a request and then its answer.

#![allow(
    unsafe_code,
    reason = "a function is exported only by `no_mangle`, which counts as unsafe"
)]

use std::cell::RefCell;
use std::panic;

use super::Engine;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static ENGINE: RefCell<Engine> = {
        // A panic ends in a trap, after which the worker reads why.
        panic::set_hook(Box::new(|panic| BUFFER.set(panic.to_string().into())));
        RefCell::new(Engine::new())
    };
}

/// Makes the buffer that long, and gives its address.
#[unsafe(no_mangle)]
extern "C" fn sdtc_buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
extern "C" fn sdtc_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}

#[unsafe(no_mangle)]
extern "C" fn sdtc_answer() {
    let request = BUFFER.take();
    BUFFER.set(ENGINE.with_borrow_mut(|engine| engine.answer(&request)).into());
}
