//! A monitor that takes only the standard 640 × 480 at 60 Hz, and finds the picture by the syncs.

use anyhow::{Result, bail, ensure};

use super::pixel_port::Volts;

pub const WIDTH: usize = 640;
pub const HEIGHT: usize = 480;

// VESA's timing, in pixel clocks and lines from the fall of each sync. Its borders count as porch.
const LINE: usize = 800;
const H_SYNC: usize = 96;
const LEFT: usize = H_SYNC + 48;
const LINES: usize = 525;
const V_SYNC: usize = 2;
const TOP: usize = V_SYNC + 33;

const WHITE_VOLTS: f64 = 0.7;

/// The brightness of red, green and blue in each pixel, from 0 to 1, row by row.
#[derive(Default)]
pub struct Frame(pub Vec<[f64; 3]>);

impl Frame {
    pub fn to_png(&self) -> Result<Vec<u8>> {
        let guns = self.0.as_flattened().iter();
        let bytes: Vec<u8> = guns.map(|gun| (gun * 255.0).round() as u8).collect();
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, WIDTH as u32, HEIGHT as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&bytes)?;
        writer.finish()?;
        Ok(file)
    }
}

#[derive(Default)]
pub struct Monitor {
    hsync: SyncPulse,
    vsync: SyncPulse,
    frame: Frame,
}

impl Monitor {
    /// Takes the signals at the socket for one pixel clock. Returns a frame with its last pixel.
    pub fn clock(&mut self, hsync: bool, vsync: bool, volts: Volts) -> Result<Option<Frame>> {
        let column = self.hsync.clock("HSYNC", hsync, H_SYNC, LINE)?;
        let place = self
            .vsync
            .clock("VSYNC", vsync, V_SYNC * LINE, LINES * LINE)?;
        let Some(place) = place else {
            return Ok(None);
        };
        let (line, clock) = (place / LINE, place % LINE);
        ensure!(column == Some(clock), "VSYNC does not fall with HSYNC");
        let Some([red, green, blue]) = volts else {
            bail!("the colour is undefined at clock {clock} of line {line}");
        };
        if !(LEFT..LEFT + WIDTH).contains(&clock) || !(TOP..TOP + HEIGHT).contains(&line) {
            ensure!(
                red + green + blue == 0.0,
                "there is light outside the picture, at clock {clock} of line {line}"
            );
            return Ok(None);
        }
        let pixels = &mut self.frame.0;
        pixels.push([red / WHITE_VOLTS, green / WHITE_VOLTS, blue / WHITE_VOLTS]);
        Ok((pixels.len() == WIDTH * HEIGHT).then(|| std::mem::take(&mut self.frame)))
    }
}

/// A negative pulse that repeats.
#[derive(Default)]
struct SyncPulse {
    was_low: bool,
    /// Clocks since it last fell.
    age: Option<usize>,
}

impl SyncPulse {
    /// Returns the clocks since it fell, once it has.
    fn clock(
        &mut self,
        name: &str,
        is_high: bool,
        width: usize,
        period: usize,
    ) -> Result<Option<usize>> {
        let (fell, rose) = (!is_high && !self.was_low, is_high && self.was_low);
        self.was_low = !is_high;
        if let Some(age) = &mut self.age {
            *age += 1;
            ensure!(
                !rose || *age == width,
                "{name} is low for {age} clocks, not {width}"
            );
            ensure!(
                fell == (*age == period),
                "{name} does not repeat every {period} clocks"
            );
        }
        if fell {
            self.age = Some(0);
        }
        Ok(self.age)
    }
}
