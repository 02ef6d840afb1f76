"""What an agency keeps from day to day. Only a dispatcher may see it."""
