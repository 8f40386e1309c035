//! The flicker searches and the meter. Each probe first outputs the size of its state.

use display_chips::Frequency;
use display_chips::el920x::{Search, Setting};
use display_chips::el5625::{Code, VcomSearch};
use display_chips::flicker::Meter;

use crate::host::{input, measure, output, valid};

/// A V whose readings do not agree, so that every stage of a search runs.
fn sensor(best: u16) -> impl FnMut(u16) -> u32 {
    let mut count = 0;
    move |position| {
        count += 1;
        100 * u32::from(position.abs_diff(best)) + 20 * (count & 3)
    }
}

/// Inputs: the best setting, the samples to average, the range's ends, the most flicker and the
/// background. Output: the setting found.
pub fn el920x_search() -> ! {
    output(size_of::<Search>() as u32);
    loop {
        let found = measure(&mut (), input(), input(), |(), best, samples| {
            let [first, last] = [input(), input()].map(|end| valid(Setting::new(end)));
            let search = valid(valid(Search::averaging(samples)).within(first, last));
            let search = search.with_max_flicker(input()).with_background(input());
            let (mut search, mut sensor) = (search.refusing_ends(), sensor(best));
            while let Some(setting) = search.next_setting() {
                search.record(sensor(setting.get().into()));
            }
            valid(search.result())
        });
        output(found.at.get().into());
    }
}

/// The same, in codes.
pub fn el5625_search() -> ! {
    output(size_of::<VcomSearch>() as u32);
    loop {
        let found = measure(&mut (), input(), input(), |(), best, samples| {
            let [first, last] = [input(), input()].map(|end| valid(Code::new(end)));
            let search = valid(valid(VcomSearch::averaging(samples)).within(first, last));
            let search = search.with_max_flicker(input()).with_background(input());
            let (mut search, mut sensor) = (search.refusing_ends(), sensor(best));
            while let Some(code) = search.next_code() {
                search.record(sensor(code.get()));
            }
            valid(search.result())
        });
        output(found.at.get().into());
    }
}

/// A whole reading. Inputs: the sample rate, the frame rate, the full scale and each sample.
/// Output: the flicker.
pub fn meter() -> ! {
    output(size_of::<Meter>() as u32);
    loop {
        output(measure(&mut (), rate(), rate(), |(), samples, frames| {
            let mut meter = valid(Meter::new(samples, frames)).with_full_scale(input());
            while !meter.is_done() {
                meter.push(input());
            }
            valid(meter.result())
        }));
    }
}

/// One sample at a time, as from an interrupt. The inputs are the same.
pub fn meter_push() -> ! {
    let mut meter = valid(Meter::new(rate(), rate())).with_full_scale(input());
    loop {
        measure(&mut meter, input(), (), |meter, sample, ()| {
            meter.push(sample)
        });
    }
}

fn rate() -> Frequency {
    Frequency::from_hz(input())
}
