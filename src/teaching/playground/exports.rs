//! The functions that the WebAssembly module exports. Requests and replies are JSON, and pass
//! through one buffer.

#![cfg_attr(not(target_family = "wasm"), allow(dead_code))]

use super::Playground;
use serde_json::{Value, json};
use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static PLAYGROUND: RefCell<Playground> = RefCell::default();
}

/// Gives the buffer this `length`, and says where it is.
#[cfg_attr(target_family = "wasm", unsafe(no_mangle))]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|bytes| {
        bytes.resize(length, 0);
        bytes.as_mut_ptr()
    })
}

#[cfg_attr(target_family = "wasm", unsafe(no_mangle))]
extern "C" fn buffer_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}

/// Replaces the request in the buffer by its reply. A panic leaves its report there, and traps.
#[cfg_attr(target_family = "wasm", unsafe(no_mangle))]
extern "C" fn answer() {
    std::panic::set_hook(Box::new(|report| {
        reply(&json!({ "failure": format!("internal compiler error: {report}") }));
    }));
    let request = serde_json::from_slice(&BUFFER.take()).map_err(|cause| cause.to_string());
    match request.and_then(|request| PLAYGROUND.with_borrow_mut(|it| it.answer(&request))) {
        Ok(answer) => reply(&Value::from_iter([("answer", answer)])),
        Err(cause) => reply(&json!({ "failure": cause })),
    }
}

fn reply(value: &Value) {
    BUFFER.set(value.to_string().into_bytes());
}
