//! One frame of 640 × 480 at 60 Hz, as the words that `video.pio` plays.

use core::iter::repeat_n;

/// Each pixel is shown two clocks wide and two lines high.
pub const WIDTH: usize = 320;
pub const HEIGHT: usize = 240;

// The parts of a line, in pixel clocks.
const H_SYNC: u32 = 96;
const H_BACK_PORCH: u32 = 48;
const H_VISIBLE: u32 = 2 * WIDTH as u32;
const H_FRONT_PORCH: u32 = 16;

/// The colours take this many clocks through the chip, and the syncs go around it. So the pixels
/// are sent that much early.
const PIPELINE: u32 = 3;

// The parts of a frame, in lines.
pub const V_FRONT_PORCH: usize = 10;
const V_SYNC: usize = 2;
const V_BACK_PORCH: usize = 33;
pub const LINES: usize = V_FRONT_PORCH + V_SYNC + V_BACK_PORCH + 2 * HEIGHT;

// The signals above P0 to P7. A set bit takes its pin low.
const BLANK: u32 = 1 << 8;
const HSYNC: u32 = 1 << 9;
const VSYNC: u32 = 1 << 10;

/// The sync, the back porch, four pixels to a word, and the front porch.
const ROW_WORDS: usize = 2 + WIDTH / 4 + 1;

/// A word that blanks the picture and holds `syncs` for `clocks`. `pixels` pixels follow it.
const fn span(syncs: u32, clocks: u32, pixels: usize) -> u32 {
    // The program takes three clocks more, and one pixel more, than it is told.
    BLANK | syncs | (clocks - 3) << 11 | (pixels as u32).saturating_sub(1) << 21
}

const fn blank_line(syncs: u32) -> [u32; 2] {
    [
        span(syncs | HSYNC, H_SYNC, 0),
        span(syncs, H_BACK_PORCH + H_VISIBLE + H_FRONT_PORCH, 0),
    ]
}

/// It belongs in RAM, where DMA never waits for the flash chip.
pub struct Frame {
    porch_line: [u32; 2],
    sync_line: [u32; 2],
    rows: [[u32; ROW_WORDS]; HEIGHT],
}

impl Frame {
    /// All zeros, so that it takes no flash. Call [`draw`](Self::draw) before it is played.
    pub const EMPTY: Self = Self {
        porch_line: [0; 2],
        sync_line: [0; 2],
        rows: [[0; ROW_WORDS]; HEIGHT],
    };

    /// Gives each pixel the palette entry `entry_at(x, y)`.
    pub fn draw(&mut self, entry_at: impl Fn(usize, usize) -> u8) {
        self.porch_line = blank_line(0);
        self.sync_line = blank_line(VSYNC);
        for (y, [sync, back_porch, pixels @ .., front_porch]) in self.rows.iter_mut().enumerate() {
            *sync = span(HSYNC, H_SYNC, 0);
            *back_porch = span(0, H_BACK_PORCH - PIPELINE, WIDTH);
            for (word, x) in pixels.iter_mut().zip((0..).step_by(4)) {
                *word = u32::from_le_bytes([x, x + 1, x + 2, x + 3].map(|x| entry_at(x, y)));
            }
            *front_porch = span(0, H_FRONT_PORCH + PIPELINE, 0);
        }
    }

    /// The words of each line, from the start of the vertical blank.
    pub fn lines(&self) -> impl Iterator<Item = &[u32]> {
        repeat_n(&self.porch_line[..], V_FRONT_PORCH)
            .chain(repeat_n(&self.sync_line[..], V_SYNC))
            .chain(repeat_n(&self.porch_line[..], V_BACK_PORCH))
            .chain(self.rows.iter().flat_map(|row| [&row[..]; 2]))
    }
}
