"""Makes the plugin's network weights from simulations."""
