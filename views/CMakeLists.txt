unmill_layer(views unmill::recognition)
