//! The C library's functions on complex numbers.
//!
//! It already has the care that these need at branch cuts, signed zeros and infinities.

use super::complex::Complex;

macro_rules! functions {
    ($($name:ident)*) => {
        // SAFETY: each takes and returns a `double complex`, accepts any, and touches no memory of
        // ours.
        #[cfg(all(unix, target_pointer_width = "64"))]
        #[link(name = "m")]
        unsafe extern "C" {
            $(pub safe fn $name(z: Complex<f64>) -> Complex<f64>;)*
        }

        // The interpreter also runs where there is no such library, as in a browser.
        $(#[cfg(not(all(unix, target_pointer_width = "64")))]
        pub extern "C" fn $name(z: Complex<f64>) -> Complex<f64> {
            crate::common::values::host::host().note_missing_libm();
            z
        })*
    };
}

functions!(cexp clog csqrt csin ccos ctan casin cacos catan);
