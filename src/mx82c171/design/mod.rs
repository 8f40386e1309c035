//! Circuit design: the analog outputs and the pixel clock.

mod circuit;
mod pixel_clock;

pub use circuit::Circuit;
pub use pixel_clock::PixelClock;
