//! The C library's functions on complex numbers.

use crate::number::Complex;

// The C library already has the care that these need at branch cuts, signed zeros and infinities.
// SAFETY: each takes and returns a `double complex`, accepts any, and touches no memory of ours.
#[link(name = "m")]
unsafe extern "C" {
    pub safe fn cexp(z: Complex<f64>) -> Complex<f64>;
    pub safe fn clog(z: Complex<f64>) -> Complex<f64>;
    pub safe fn csqrt(z: Complex<f64>) -> Complex<f64>;
    pub safe fn csin(z: Complex<f64>) -> Complex<f64>;
    pub safe fn ccos(z: Complex<f64>) -> Complex<f64>;
    pub safe fn ctan(z: Complex<f64>) -> Complex<f64>;
    pub safe fn casin(z: Complex<f64>) -> Complex<f64>;
    pub safe fn cacos(z: Complex<f64>) -> Complex<f64>;
    pub safe fn catan(z: Complex<f64>) -> Complex<f64>;
}
