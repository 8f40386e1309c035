//! Every limit on a time that a capture can show, from the datasheets.

use crate::traffic::Traffic;
use crate::waveform::Waveform;

/// A chip on its board, and the limits that one kind of traffic tests.
pub struct Family {
    pub options: &'static [&'static str],
    pub traffic: fn(Traffic<'_>) -> Waveform,
    /// The length of the pulses that are not under test.
    pub easy_ns: u64,
    pub rates_khz: &'static [u64],
    /// The name of a time in the traffic, its rule, and its least legal value in nanoseconds.
    pub limits: &'static [(&'static str, &'static str, u64)],
}

const FAST_KHZ: &[u64] = &[
    2_000, 4_000, 6_000, 8_000, 12_000, 16_000, 18_000, 24_000, 27_000, 36_000, 50_000, 72_000,
    100_000, 133_000, 200_000, 400_000, 500_000, 800_000, 1_000_000,
];
const MEDIUM_KHZ: &[u64] = &[50, 100, 150, 300, 500, 1_000, 3_000, 12_000];
const SLOW_KHZ: &[u64] = &[2, 5, 20, 30, 50, 100, 250, 300, 400, 1_000, 3_000];

const GAMMA: Family = Family {
    options: &["--chip el5525", "--chip el5625"],
    traffic: |traffic| traffic.gamma(),
    easy_ns: 120,
    rates_khz: FAST_KHZ,
    limits: &[
        ("period", "ClockPeriod", 200),
        ("high", "ClockWidth", 100),
        ("low", "ClockWidth", 100),
        ("setup", "DataSetup", 10),
        ("hold", "DataHold", 10),
        ("ENA setup", "EnaSetup", 10),
        ("ENA hold", "EnaHold", 10),
    ],
};
/// 70 kHz; 5 µs; and more than 30 % of a cycle of 40 µs.
const OSCILLATOR: Family = Family {
    options: &["--chip el5525"],
    easy_ns: 3_000,
    rates_khz: MEDIUM_KHZ,
    limits: &[
        ("oscillator period", "OscillatorPeriod", 14_286),
        ("oscillator low", "OscillatorWidth", 5_000),
        ("oscillator high", "OscillatorDuty", 12_001),
    ],
    ..GAMMA
};
const LEDS: Family = Family {
    options: &["--chip max6978"],
    traffic: |traffic| traffic.leds(),
    easy_ns: 60,
    rates_khz: FAST_KHZ,
    limits: &[
        ("period", "ClockPeriod", 52),
        ("high", "ClockWidth", 24),
        ("low", "ClockWidth", 24),
        ("setup", "DataSetup", 4),
        ("hold", "DataHold", 8),
        ("LE setup", "LeSetup", 15),
        ("LE width", "LeWidth", 20),
    ],
};
const VCOM: Family = Family {
    options: &["--chip el920x --filter-us 0"],
    traffic: |traffic| traffic.vcom(),
    easy_ns: 100_000,
    rates_khz: SLOW_KHZ,
    limits: &[
        ("pulse", "CtlWidth", 200_001),
        ("rest", "CtlRest", 10_000),
        ("start-up", "CeStartup", 1_000_000),
        ("programming", "ProgrammingWidth", 200_001),
    ],
};

pub const FAMILIES: [Family; 9] = [
    GAMMA,
    OSCILLATOR,
    Family {
        options: &["--chip el5625"],
        limits: &[
            ("EL5625 oscillator period", "OscillatorPeriod", 14_286),
            ("EL5625 oscillator low", "OscillatorWidth", 5_000),
            ("EL5625 oscillator high", "OscillatorDuty", 12_001),
        ],
        ..OSCILLATOR
    },
    LEDS,
    Family {
        options: &["--chip max6978 --supply 5"],
        limits: &[
            ("period", "ClockPeriod", 40),
            ("high", "ClockWidth", 19),
            ("LE setup", "LeSetup", 10),
        ],
        ..LEDS
    },
    Family {
        options: &["--chip mx82c171 --pixel-clock 25MHz"],
        traffic: |traffic| traffic.palette(),
        easy_ns: 70,
        rates_khz: FAST_KHZ,
        limits: &[
            ("strobe", "StrobeWidth", 50),
            ("select setup", "SelectSetup", 15),
            ("select hold", "SelectHold", 15),
            ("data setup", "DataSetup", 15),
            ("data hold", "DataHold", 15),
            ("rest", "AccessInterval", 120),
            ("long rest", "AccessInterval", 240),
        ],
    },
    VCOM,
    // The write begins 200 µs into the pulse, and takes 100 ms.
    Family {
        rates_khz: &[2, 5, 20, 30],
        limits: &[("write", "ProgrammingInterrupted", 100_200_001)],
        ..VCOM
    },
    // Behind 10 µs, a pulse starts ln 2.5 time constants late and ends ln (1 / 0.6) late. A rest
    // of r time constants becomes ln (1.5 (e^r - 1)).
    Family {
        options: &["--chip el920x"],
        limits: &[
            ("pulse", "CtlWidth", 204_057),
            ("rest", "CtlRest", 10_341),
            ("start-up", "CeStartup", 990_838),
        ],
        ..VCOM
    },
];
