//! Battery lifetime.
#![cfg_attr(not(feature = "web"), allow(dead_code))]

mod discharge;
mod error;
mod fit;
mod human;
mod lifetime;
mod load;
mod model;
mod numeric;

pub use discharge::Test;
pub use error::{Error, Result};
pub use fit::{Fit, FitOptions, Residual, fit};
pub use lifetime::{Conditions, Lifetime, TemperaturePoint, lifetime};
pub use load::{Load, Repeat, Step, Trace};
pub use model::{Model, Series};
