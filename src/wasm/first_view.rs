//! What the page's first view calls. cellspan.js does not export any of it.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::to_js;
use crate::error::{Code, Result};
use crate::{page, plot};

pub fn input<T: serde::de::DeserializeOwned>(value: &JsValue) -> Result<T> {
    super::from_js(value, "The stored work cannot be used", Code::InvalidArgument)
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Calculator(pub(super) page::Calculator);

#[wasm_bindgen]
impl Calculator {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn battery(&mut self, given: &JsValue) -> Result<JsValue> {
        Ok(to_js(&self.0.battery(input(given)?)))
    }

    pub fn fits(&mut self, given: &JsValue) -> Result<JsValue> {
        Ok(to_js(&self.0.fits(input(given)?)))
    }

    #[wasm_bindgen(js_name = beginLoad)]
    pub fn begin_load(&mut self, given: &JsValue) -> Result<JsValue> {
        Ok(to_js(&self.0.begin_load(input(given)?)))
    }

    #[wasm_bindgen(js_name = pushLoad)]
    pub fn push_load(&mut self, piece: &[u8]) -> JsValue {
        to_js(&self.0.push_load(piece))
    }

    #[wasm_bindgen(js_name = endLoad)]
    pub fn end_load(&mut self) -> JsValue {
        to_js(&self.0.end_load())
    }

    pub fn run(&self, given: &JsValue) -> Result<JsValue> {
        Ok(to_js(&self.0.run(input(given)?)))
    }
}

/// A file's bytes as text, in whatever encoding they are.
#[wasm_bindgen(js_name = fileText)]
pub fn file_text(file: &[u8]) -> Result<String> {
    Ok(crate::input::text::lines(file)?.join("\n"))
}

/// The symbols of the units that a column can have.
#[wasm_bindgen(js_name = unitSymbols)]
pub fn unit_symbols() -> JsValue {
    to_js(&crate::units::UNITS.iter().map(|unit| unit.symbol).collect::<Vec<_>>())
}

#[wasm_bindgen(js_name = durationText)]
pub fn duration_text(hours: f64) -> String {
    crate::human::duration(hours)
}

/// The diffusion model's concentration across the electrolyte, as a share of a full battery's.
#[wasm_bindgen]
pub fn concentration(alpha: f64, beta: f64, steps: &JsValue, time: f64) -> Result<Vec<f64>> {
    let full = crate::Model::new("diffusion", &[("alpha", alpha), ("beta", beta)])?.law().capacity();
    let used = crate::model::diffusion::depletion(beta, &input::<Vec<(f64, f64)>>(steps)?, time, 61);
    Ok(used.iter().map(|used| 1.0 - used / full).collect())
}

#[wasm_bindgen(js_name = drawChart)]
pub fn draw_chart(canvas: HtmlCanvasElement, chart: &JsValue, style: &JsValue) -> Result<JsValue> {
    let (chart, style) = (input(chart)?, input(style)?);
    Ok(to_js(
        &CanvasBackend::with_canvas_object(canvas).and_then(|backend| plot::draw(backend, &chart, &style)),
    ))
}
