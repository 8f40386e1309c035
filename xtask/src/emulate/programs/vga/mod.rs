//! The Pico's video pins go to the simulated DAC, and its outputs and the syncs to a monitor.

mod expected;
mod monitor;
mod pixel_port;

use std::fs;

use anyhow::{Result, bail, ensure};
use display_chips::sim::Mx82c171;
use object::{Object, ObjectSymbol, SymbolKind};

use super::{Fault, Program, Scenario, expect_eq, ms};
use crate::rig::{Bench, Event};
use monitor::Monitor;
use pixel_port::PixelPort;

pub const PROGRAM: Program = Program {
    name: "vga",
    scenarios: SCENARIOS,
    faults: FAULTS,
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "flash holds the palette's 768 bytes, and neither its file nor a parser",
        check: holds_no_parser,
    },
    Scenario {
        claim: "the syncs are standard, and each pixel has its colour, with no snow: see \
                examples/pico/src/bin/vga/monitor.png",
        check: shows_the_animation,
    },
];

const FAULTS: &[Fault] = &[
    Fault {
        what: "a palette file that is read at run time",
        file: "examples/pico/src/bin/vga/main.rs",
        sound: "= (SUNSET, SUNSET)",
        faulty: "= (SUNSET, unwrap!(Palette::parse(include_bytes!(\"sunset.gpl\"))))",
        complaint: "the parser is linked",
    },
    Fault {
        what: "a horizontal sync that is two clocks short",
        file: "examples/pico/src/bin/vga/frame.rs",
        sound: "H_SYNC: u32 = 96",
        faulty: "H_SYNC: u32 = 94",
        complaint: "HSYNC is low for 94 clocks",
    },
    Fault {
        what: "a pixel clock that stumbles between spans",
        file: "examples/pico/src/bin/vga/video.pio",
        sound: "out y, 11       side 0 [2]",
        faulty: "out y, 11       side 0 [3]",
        complaint: "PCLK's period changes",
    },
    Fault {
        what: "a palette that cycles the wrong way",
        file: "examples/pico/src/bin/vga/main.rs",
        sound: "SEA, 1",
        faulty: "SEA, -1",
        complaint: "frame 1: the pixel at",
    },
    Fault {
        what: "a palette written outside the blank",
        file: "examples/pico/src/bin/vga/main.rs",
        sound: "        video.wait_for_vertical_blank();\n    }",
        faulty: "    }",
        complaint: "pixels of snow",
    },
    Fault {
        what: "a write strobe that is too short",
        file: "examples/pico/src/port_bus.rs",
        sound: r#""nop","#,
        faulty: "",
        complaint: "StrobeWidth",
    },
];

const SCREENSHOT: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../examples/pico/src/bin/vga/monitor.png"
);

// GP12 to GP20 and GP26 are `pixel_port`'s.
const HSYNC: u32 = 1 << 21;
const VSYNC: u32 = 1 << 22;

/// The fade moves a level by half a step in each frame, so this many are sure to show it.
const FEWEST_FRAMES: usize = 3;

fn holds_no_parser(bench: Bench) -> Result<()> {
    for symbol in bench.firmware.parse()?.symbols() {
        let name = format!("{:#}", rustc_demangle::demangle(symbol.name()?));
        let is_parser = symbol.kind() == SymbolKind::Text && name.contains("::parse");
        ensure!(!is_parser, "the parser is linked: {name}");
    }
    let flash = bench.firmware.flash()?;
    let copies = |bytes: &[u8]| flash.windows(bytes.len()).filter(|at| *at == bytes).count();
    expect_eq("copies of the file", copies(b"GIMP Palette"), 0)?;
    expect_eq("parser's messages", copies(b"palette format"), 0)?;
    let levels = expected::palette(0).concat();
    let levels: Vec<u8> = levels.iter().map(|&level| level as u8).collect();
    expect_eq("copies of the palette", copies(&levels), 1)
}

fn shows_the_animation(mut bench: Bench) -> Result<()> {
    let board = bench.board.clone();
    let chip = wire(&mut bench);
    let mut port = PixelPort::new(chip.clone());
    let mut monitor = Monitor::default();
    let mut frames = Vec::new();

    let outcome = bench.run_watching(ms(200), |time_ns, event| {
        let Event::PioPins(levels) = event else {
            return Ok(());
        };
        let Some(volts) = port.set_pins(time_ns, levels)? else {
            return Ok(());
        };
        if let Some(frame) = monitor.clock(levels & HSYNC != 0, levels & VSYNC != 0, volts)? {
            // Causes come before their effects on the picture.
            if let Some(violation) = board.violations().first() {
                bail!("{violation}");
            }
            expect_eq("pixels of snow", chip.snow_count(), 0)?;
            expected::compare(&frame, frames.len())?;
            frames.push(frame);
        }
        Ok(())
    })?;

    port.expect_clock_until(board.now_ns())?;
    let count = frames.len();
    ensure!(count >= FEWEST_FRAMES, "only {count} frames were shown");
    expect_eq("pixels of snow", chip.snow_count(), 0)?;
    outcome.expect_led(true)?;
    outcome.expect_log(&["showing 640 x 480"])?;
    Ok(fs::write(SCREENSHOT, frames[0].to_png()?)?)
}

fn wire(bench: &mut Bench) -> Mx82c171 {
    let chip = Mx82c171::new(&bench.board, pixel_port::CLOCK_UNTIL_MEASURED_HZ);
    // 75 Ω on the board, and 75 Ω in the monitor.
    chip.set_circuit(8.88e-3, 37.5);
    // A frame that outlasts the run, so that only the real notBLANK excuses an access.
    chip.start_video(1_000_000_000_000, 1);
    let control = [chip.rs0(), chip.rs1(), chip.not_wr(), chip.not_rd()];
    for (gpio, pin) in (0..).zip(chip.data().into_iter().chain(control)) {
        bench.wiring.connect(gpio, pin);
    }
    chip
}
