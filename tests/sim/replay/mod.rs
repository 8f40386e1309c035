//! Captures written out edge by edge, and replayed.

mod el920x;
mod gamma;
mod max6978;
mod mx82c171;

use display_chips::sim::{Replay, Report, Verdict};

/// A capture that is replayed as it is written.
struct Capture {
    replay: Replay,
    pins: Vec<String>,
    levels: Vec<Option<bool>>,
    now: i64,
    traffic: Vec<String>,
}

struct Outcome {
    /// The lines of traffic, without their times.
    traffic: Vec<String>,
    report: Report,
}

impl Capture {
    /// `first_levels` is such as "ENA=1 SCLK=0".
    fn new(mut replay: Replay, sample_ns: u64, first_levels: &str) -> Self {
        replay.set_sample_ns(sample_ns);
        let (pins, levels): (Vec<_>, Vec<_>) = parse(first_levels).unzip();
        pins.iter().for_each(|pin| replay.connect(pin));
        replay.step(0, &levels);
        Self {
            replay,
            pins,
            levels,
            now: 0,
            traffic: Vec::new(),
        }
    }

    /// Changes some pins, `ns` after the last change.
    fn after(&mut self, ns: i64, changes: &str) -> &mut Self {
        for (pin, level) in parse(changes) {
            let index = self.pins.iter().position(|name| *name == pin).unwrap();
            self.levels[index] = level;
        }
        self.now += ns;
        self.traffic
            .extend(self.replay.step(self.now, &self.levels));
        self
    }

    fn finish(mut self) -> Outcome {
        let (traffic, report) = self.replay.finish();
        self.traffic.extend(traffic);
        let lines = self
            .traffic
            .iter()
            .map(|line| line.split_once(" s  ").unwrap().1.into());
        Outcome {
            traffic: lines.collect(),
            report,
        }
    }
}

impl Outcome {
    fn says(&self, text: &str) -> bool {
        self.report.to_string().contains(text)
    }

    #[track_caller]
    fn assert(&self, verdict: Verdict, lines: &[&str]) {
        let text = self.report.to_string();
        assert_eq!(self.report.verdict(), verdict, "{text}");
        for line in lines {
            assert!(
                text.lines().any(|found| found.trim() == *line),
                "no {line:?} in\n{text}"
            );
        }
    }
}

fn parse(levels: &str) -> impl Iterator<Item = (String, Option<bool>)> {
    levels.split_whitespace().map(|pair| {
        let (pin, level) = pair.split_once('=').unwrap();
        (pin.into(), (level != "x").then_some(level == "1"))
    })
}

#[test]
fn a_replay_with_no_step_has_no_traffic() {
    let mut replay = Replay::el5525(1);
    ["ENA", "SCLK", "SDI"]
        .into_iter()
        .for_each(|pin| replay.connect(pin));
    assert_eq!(replay.finish().1.verdict(), Verdict::NoTraffic);
}

#[test]
#[should_panic(expected = "SCLK is not connected")]
fn a_required_pin_must_be_connected() {
    Capture::new(Replay::el5525(1), 0, "ENA=1 SDI=0");
}

#[test]
#[should_panic(expected = "4 ns is not in 5..=")]
fn time_must_not_go_backwards() {
    Capture::new(Replay::el5525(1), 0, "ENA=1 SCLK=0 SDI=0")
        .after(5, "")
        .after(-1, "");
}
