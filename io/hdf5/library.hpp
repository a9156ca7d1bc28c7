// HDF5's identifiers, errors and types.
#pragma once

#include <hdf5.h>

#include <string>

#include "fftu/blocks.hpp"
#include "fftu/handle.hpp"

namespace psicycle::io::h5 {

using fftu::Box;
using fftu::Complex;
using fftu::Index;
using fftu::Shape;

/// Closing anything in a parallel file may write, and wait for the other ranks.
using Id = fftu::Handle<hid_t, fftu::Release::collective>;

/// Keeps HDF5 from printing errors, and from touching files at exit. Call it before any other use.
void initialize();

/// The most specific cause of the last failure.
std::string last_error();

/// Throws std::runtime_error if HDF5 reports a failure.
void check(hid_t status);

/// Checks a new identifier of any kind, and owns it.
Id own(hid_t id);

/// The compound {r, i}, or one with other names for the two parts.
Id complex_type(const char* real = "r", const char* imaginary = "i");

/// UTF-8 text of a fixed number of bytes, or of H5T_VARIABLE length.
Id text_type(std::size_t bytes);

std::vector<hsize_t> sizes(const Shape& shape);

Shape shape_of(hid_t dataset);

/// A scalar for an empty shape.
Id make_space(const Shape& shape);

/// A box of a dataset, in the file and as a contiguous array in memory. It may have no points.
struct Selection {
  Selection(hid_t dataset, const Box& box);

  Id file;
  Id memory;
};

}  // namespace psicycle::io::h5
