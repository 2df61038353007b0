//! What the page calls beyond its first view. cellspan.js does not export any of it.

use wasm_bindgen::prelude::*;

use super::first_view::{Calculator, input};
use super::{api::reporter, bytes, options, to_js};
use crate::error::Result;
use crate::plot;

#[wasm_bindgen]
impl Calculator {
    #[wasm_bindgen(js_name = clearLogs)]
    pub fn clear_logs(&mut self) {
        self.0.clear_logs();
    }

    #[wasm_bindgen(js_name = addLog)]
    pub fn add_log(&mut self, log: &JsValue, choices: &JsValue, current: &str) -> Result<JsValue> {
        Ok(to_js(&self.0.add_log(&bytes(log)?, options(choices)?, current)))
    }

    pub fn curves(&self, given: &JsValue) -> Result<JsValue> {
        Ok(to_js(&self.0.curves(input(given)?)))
    }

    pub fn schedule(&self, given: &JsValue, progress: &JsValue) -> Result<JsValue> {
        Ok(to_js(&self.0.schedule(input(given)?, &mut reporter(progress))))
    }
}

#[wasm_bindgen(js_name = chartSvg)]
pub fn chart_svg(chart: &JsValue, style: &JsValue) -> Result<Option<String>> {
    Ok(plot::svg(&input(chart)?, &input(style)?))
}
