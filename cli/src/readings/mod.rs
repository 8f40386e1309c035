//! Tables of measurements, as spreadsheets and instruments save them.

pub mod columns;
pub mod number;
pub mod sheet;
pub mod text;
pub mod ti3;
pub mod values;
