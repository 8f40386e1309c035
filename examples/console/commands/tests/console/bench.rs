//! Each kind of chip on the console's wires, with the divider on one of its outputs.

use console_commands::{Board, Console};
use display_chips::sim::{self, Pin, Reading};

use crate::rig::{self, Divider, Simulated, loose_wires};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    El5525,
    El5625,
    El920x,
    Mx82c171,
    Max6978,
}

impl Kind {
    pub const ALL: [Self; 5] = [
        Self::El5525,
        Self::El5625,
        Self::El920x,
        Self::Mx82c171,
        Self::Max6978,
    ];

    pub fn naming(self) -> &'static str {
        match self {
            Self::El5525 => "chip el5525 2 13",
            Self::El5625 => "chip el5625 2 13",
            Self::El920x => "chip el920x",
            Self::Mx82c171 => "chip mx82c171",
            Self::Max6978 => "chip max6978",
        }
    }

    /// The test that measures the output on which [`Wired`] has the divider.
    pub fn measuring_test(self) -> &'static str {
        match self {
            Self::El5525 => "test c",
            Self::El5625 | Self::El920x => "test vcom",
            Self::Mx82c171 => "test green",
            Self::Max6978 => "test out2",
        }
    }
}

pub struct Wired {
    pub board: sim::Board,
    pub wires: Board<Simulated>,
    /// The lines that the measuring test claims to check, by the names in its advice.
    pub lines: Vec<(String, Pin)>,
}

impl Wired {
    pub fn new(kind: Kind, readings: &[Reading]) -> Self {
        let board = sim::Board::with_readings(readings);
        match kind {
            Kind::El5525 => Self::el5525(&board, &sim::El5525::new(&board, 1)),
            Kind::El5625 => Self::el5625(&board, &sim::El5625::new(&board, 1)),
            Kind::El920x => Self::el920x(&board, &sim::El920x::new(&board, 100)),
            Kind::Mx82c171 => Self::mx82c171(&board, &sim::Mx82c171::new(&board, 25_175_000)),
            Kind::Max6978 => Self::max6978(&board, &sim::Max6978::new(&board, 1)),
        }
    }

    pub fn el5525(board: &sim::Board, chain: &sim::El5525) -> Self {
        let lines = [
            ("ENA", chain.ena()),
            ("SCLK", chain.sclk()),
            ("SDI", chain.sdi()),
            ("SDO", chain.sdo()),
        ];
        let (wires, chain) = (rig::el5525(board, chain), chain.clone());
        Self::with(board, wires, &lines, move || chain.output_volts(0)[2])
    }

    pub fn el5625(board: &sim::Board, chain: &sim::El5625) -> Self {
        let lines = [
            ("ENA", chain.ena()),
            ("SCLK", chain.sclk()),
            ("SDI", chain.sdi()),
            ("SDO", chain.sdo()),
        ];
        let (wires, chain) = (rig::el5625(board, chain), chain.clone());
        Self::with(board, wires, &lines, move || chain.vcom_volts(0))
    }

    pub fn el920x(board: &sim::Board, chip: &sim::El920x) -> Self {
        let wires = Board {
            not_wr_or_ctl_a: chip.ctl_a(),
            not_rd_or_ctl_b: chip.ctl_b(),
            ce: chip.ce(),
            ..loose_wires(board)
        };
        let lines = [
            ("CTL", chip.ctl_a()),
            ("CTL", chip.ctl_b()),
            ("CE", chip.ce()),
        ];
        let chip = chip.clone();
        Self::with(board, wires, &lines, move || chip.vcom_volts())
    }

    pub fn mx82c171(board: &sim::Board, chip: &sim::Mx82c171) -> Self {
        board.advance_ns(20_000); // For the pixel clock.
        let wires = Board {
            data: chip.data(),
            rs0: chip.rs0(),
            rs1: chip.rs1(),
            not_wr_or_ctl_a: chip.not_wr(),
            not_rd_or_ctl_b: chip.not_rd(),
            ..loose_wires(board)
        };
        let controls = [
            ("RS0", chip.rs0()),
            ("RS1", chip.rs1()),
            ("notWR", chip.not_wr()),
            ("notRD", chip.not_rd()),
        ];
        let data = (0..).map(|line| format!("D{line}")).zip(chip.data());
        let chip = chip.clone();
        let mut wired = Self::with(board, wires, &controls, move || {
            Some(chip.output_volts()?[1])
        });
        wired.lines.extend(data);
        wired
    }

    pub fn max6978(board: &sim::Board, chain: &sim::Max6978) -> Self {
        let wires = Board {
            spi: chain.spi_bus(),
            ena_or_le: chain.le(),
            reset_or_oe: chain.oe(),
            ..loose_wires(board)
        };
        let lines = [
            ("CLK", chain.clk()),
            ("DIN", chain.din()),
            ("DOUT", chain.dout()),
            ("LE", chain.le()),
            ("OE", chain.oe()),
        ];
        let chain = chain.clone();
        // A red LED on 5 V drops 2 V when lit, and 1.6 V with only the divider's current.
        let volts = move || {
            Some(if chain.lit()[0] & 1 << 2 == 0 {
                3.4
            } else {
                3.0
            })
        };
        Self::with(board, wires, &lines, volts)
    }

    /// An output that the simulator leaves undefined measures as 0 V.
    fn with(
        board: &sim::Board,
        wires: Board<Simulated>,
        lines: &[(&str, Pin)],
        volts: impl Fn() -> Option<f64> + 'static,
    ) -> Self {
        let adc = Divider(Box::new(move || volts().unwrap_or(0.0)));
        Self {
            board: board.clone(),
            wires: Board { adc, ..wires },
            lines: (lines.iter())
                .map(|(name, pin)| (name.to_string(), pin.clone()))
                .collect(),
        }
    }

    /// Passes each of the divider's voltages through `distort`.
    pub fn distorted(mut self, mut distort: impl FnMut(f64) -> f64 + 'static) -> Self {
        let mut volts = self.wires.adc.0;
        self.wires.adc = Divider(Box::new(move || distort(volts())));
        self
    }

    pub fn start(self) -> Bench {
        Bench {
            board: self.board,
            console: Console::new(self.wires),
        }
    }

    pub fn named(self, naming: &str) -> Bench {
        let mut bench = self.start();
        bench.ok(naming);
        bench
    }
}

pub struct Bench {
    pub board: sim::Board,
    pub console: Console<Simulated>,
}

impl Bench {
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) -> String {
        rig::send(&mut self.console, bytes.as_ref())
    }

    /// The reply to a line, without the echo.
    pub fn enter(&mut self, line: &str) -> String {
        self.send(line);
        self.send("\r").trim().replace("\r\n", "\n")
    }

    #[track_caller]
    pub fn ok(&mut self, line: &str) -> String {
        let reply = self.enter(line);
        assert_eq!(reply.lines().last(), Some("ok"), "{line}: {reply}");
        reply
    }

    /// Requires an error that contains `cause`, and no call of the HAL.
    #[track_caller]
    pub fn refuses(&mut self, line: &str, cause: &str) {
        let calls = self.board.call_count();
        let reply = self.enter(line);
        assert!(
            reply.starts_with("error: ") && reply.contains(cause),
            "{line}: {reply}"
        );
        assert_eq!(self.board.call_count(), calls, "{line}");
    }

    /// Runs a test, and says that the panel is unplugged if the console asks.
    pub fn test(&mut self, line: &str) -> Report {
        let reply = self.enter(line);
        Report(if reply.contains("unplugged?") {
            self.enter("yes")
        } else {
            reply
        })
    }
}

#[derive(Debug)]
pub struct Report(pub String);

impl Report {
    pub fn is_ok(&self) -> bool {
        self.0.ends_with("\nok")
    }

    /// The lines that have this verdict, without it.
    pub fn lines(&self, verdict: &str) -> Vec<&str> {
        let lines = self.0.lines().filter_map(|line| line.strip_prefix(verdict));
        lines.map(str::trim).collect()
    }

    pub fn steps(&self, verdict: &str) -> Vec<&str> {
        let lines = self.lines(verdict).into_iter();
        lines.map(|line| line.split_once(':').unwrap().0).collect()
    }

    pub fn answer(&self, reading: Reading) -> Option<bool> {
        let says = |answer| {
            self.lines("found")
                .contains(&&*format!("{reading:?}: {answer}."))
        };
        (says("yes") || says("no")).then(|| says("yes"))
    }
}
