//! Tables of numbers, as spreadsheets and instruments save them.

pub mod colour;
pub mod columns;
pub mod headings;
pub mod light;
pub mod number;
pub mod row;
pub mod sheet;
pub mod text;
pub mod ti3;
pub mod values;
