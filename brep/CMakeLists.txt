unmill_layer(brep Boost::headers Eigen3::Eigen fmt::fmt TBB::tbb ZLIB::ZLIB)
