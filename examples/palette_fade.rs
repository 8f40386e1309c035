//! Fades, cycles and blends a palette during vertical blanking only, and draws what the simulated
//! DAC puts out.
//!
//! `cargo run --example palette_fade --features sim`

mod common;

use std::{fs::File, io::BufWriter};

use common::{Result, check, check_rules, output_path};
use display_chips::Duration;
use display_chips::mx82c171::{
    Budget, GpioReadBus, Mx82c171, Palette, PixelClock, Progress, Shadow,
};
use display_chips::sim::{self, Board};
use embedded_hal::digital::InputPin;

// 640 × 480 at 60 Hz.
const PIXEL_HZ: u32 = 25_175_000;
const FRAME_NS: u64 = 16_683_000;
const BLANK_NS: u64 = 1_430_000;

/// A slow microcontroller, which cannot write a whole palette in one blank.
const PIN_CALL_NS: u64 = 250;

/// How often the firmware looks at the blanking signal, and so how late an update can start.
const POLL_NS: u64 = 5_000;

/// The picture has three rows of frames. Each frame shows the 256 pixel values as 16 × 16 squares.
const COLUMNS: usize = 6;
const SQUARE: usize = 8;
const CELL: usize = 17 * SQUARE;

type Frame = Vec<[u8; 3]>;

fn main() -> Result {
    let board = Board::new();
    board.set_pin_call_ns(PIN_CALL_NS);
    let (chip, mut delay) = (sim::Mx82c171::new(&board, PIXEL_HZ), board.delay());
    // 75 Ω on the board, in parallel with the monitor's own.
    chip.set_circuit(8.88e-3, 37.5);
    let mut vblank = chip.start_video(FRAME_NS, BLANK_NS);
    let bus = GpioReadBus::new(
        chip.data(),
        (chip.rs0(), chip.rs1()),
        chip.not_wr(),
        chip.not_rd(),
    );
    let mut dac = Mx82c171::new(bus, PixelClock::from_hz(PIXEL_HZ)?);
    dac.init(&mut delay)?;
    dac.check_link(&mut delay)?;

    let start = board.now_ns();
    dac.write_mask(0xFF, &mut delay)?;
    let per_write = Duration::from_nanos(u32::try_from(board.now_ns() - start)?);
    let latency_ns = POLL_NS + PIN_CALL_NS;
    let available = Duration::from_nanos(u32::try_from(BLANK_NS - latency_ns)?);
    let budget = Budget::from_time(available, per_write)?;
    println!("A simulated MX82C171 at 640 × 480, on a bus that takes {per_write} a write");

    let (mut shadow, mut frames, mut blanks) = (Shadow::new(), Vec::new(), 0);
    for palette in effects()? {
        let mut progress = Progress::Pending;
        while progress == Progress::Pending {
            while vblank.is_high()? {
                board.advance_ns(POLL_NS);
            }
            while vblank.is_low()? {
                board.advance_ns(POLL_NS);
            }
            progress = dac.update(&mut shadow, &palette, budget, &mut delay)?;
            blanks += 1;
        }
        frames.push(capture(&chip)?);
    }

    println!(
        "  {} palettes took {} writes in {blanks} blanks",
        frames.len(),
        chip.write_count()
    );
    check("pixels lost to snow", chip.snow_count(), 0)?;
    let shown = |(frame, palette): (&Frame, Palette)| {
        *frame == palette.colors().map(|color| color.to_rgb8())
    };
    check(
        "frames whose outputs match their palette",
        frames
            .iter()
            .zip(effects()?)
            .map(shown)
            .filter(|&same| same)
            .count(),
        3 * COLUMNS,
    )?;
    check(
        "the last palette, read back",
        dac.verify_colors(0, Palette::GREYSCALE.colors(), &mut delay),
        Ok(()),
    )?;
    draw(&frames)?;
    check_rules(&board)
}

/// A fade in, a cycle of the brightest ring of hues, and a blend into grey.
fn effects() -> Result<Vec<Palette>> {
    let amounts: [u8; COLUMNS] = [0, 51, 102, 153, 204, 255];
    let mut palettes = amounts.map(|amount| Palette::VGA.fade(amount)).to_vec();
    let mut cycled = Palette::VGA;
    for _ in 0..COLUMNS {
        cycled.rotate(32..=55, 4)?;
        palettes.push(cycled.clone());
    }
    palettes.extend(amounts.map(|amount| Palette::VGA.blend(&Palette::GREYSCALE, amount)));
    Ok(palettes)
}

/// What a monitor makes of the volts for each pixel value: 11.1 mV a level, widened to 8 bits.
fn capture(chip: &sim::Mx82c171) -> Result<Frame> {
    let byte = |volts: f64| (volts / 0.0111).round() as u8;
    let pixel = |index: u8| {
        Some(
            chip.pixel_volts(index)?
                .map(byte)
                .map(|level| level * 4 + level / 16),
        )
    };
    Ok((0..=255)
        .map(pixel)
        .collect::<Option<Frame>>()
        .ok_or("an output is undefined")?)
}

fn draw(frames: &[Frame]) -> Result {
    let (width, height) = (
        COLUMNS * CELL + SQUARE,
        frames.len() / COLUMNS * CELL + SQUARE,
    );
    let mut pixels: Vec<u8> = Vec::new();
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        // Square 0 of each cell is its margin.
        pixels.extend(match (x % CELL / SQUARE, y % CELL / SQUARE) {
            (0, _) | (_, 0) => [0xFF; 3],
            (column, row) => frames[y / CELL * COLUMNS + x / CELL][(row - 1) * 16 + column - 1],
        });
    }
    let file = BufWriter::new(File::create(output_path("palette_fade.png")?)?);
    let mut encoder = png::Encoder::new(file, width.try_into()?, height.try_into()?);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    Ok(writer.finish()?)
}
