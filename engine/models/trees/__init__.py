"""Fault trees and bow-ties."""
