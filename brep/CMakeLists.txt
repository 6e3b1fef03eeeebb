unmill_layer(brep $<BUILD_INTERFACE:Boost::headers> Eigen3::Eigen fmt::fmt TBB::tbb ZLIB::ZLIB)
